- id: taipan
  name: taipan
  description: Check Python types with Taipan, in the project's own environment
  entry: taipan check --force-exclude
  language: python
  types_or: [python, pyi, jupyter]
  require_serial: true
  minimum_pre_commit_version: 2.9.2
