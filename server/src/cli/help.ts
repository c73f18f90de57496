export const HELP = `Taipan checks Python types.

Usage:
  taipan check [PATH...]     Check files and folders (default: the current folder)
  taipan init [FOLDER]       Write Taipan's settings, from those of other checkers
  taipan annotate [PATH...]  Turn type comments into annotations, and print the diff
  taipan coverage [PATH...]  Show how much of the code is annotated, inferred or unknown
  taipan env [PATH]          Show the settings, environment and search paths, and why
  taipan explain [RULE]      Explain a rule, or list them all
  taipan server [--stdio]    Run the language server
  taipan --version

Options of check, annotate, coverage and env:
  --python PATH              An interpreter, or an environment's folder
  --python-version X.Y       The Python version to check for
  --python-platform NAME     linux, darwin, win32, another sys.platform, or all
  --strict                   Turn on the strict preset (not for annotate)

Options of check:
  --output-format FORMAT     text (default), concise, json, github, sarif, gitlab or junit
  --force-exclude            Skip what the settings exclude, even if it is named
  --write-baseline           Record today's errors, so that only new ones are shown
  --ignore-baseline          Show the recorded errors too
  --fix                      Apply the safe fixes, then report what is left
  --add-ignore               Silence today's errors with comments that name their rules
  --diff                     With one of those two: print the changes, and make none
  --watch                    Check again whenever a file changes
  --no-cache                 Neither read nor write the results of earlier runs
  --cache-dir FOLDER         Where to keep them (default: .taipan_cache in the project)
  --threads N                How many threads to use (default: by cores and size)

Options of init:
  --from CHECKER             Take only the settings of mypy, pyright, ty or pyrefly
  --write-baseline           Record today's errors without asking
  --python PATH              As above

Options of annotate:
  --docstrings               Also annotate with the types in docstrings
  --parameters               Also annotate parameters on whose type all callers agree
  --returns                  Also annotate with inferred return types
  --unsafe                   Also where a decorator or base may read annotations
  --write                    Change the files

Options of coverage:
  --output-format FORMAT     text (default) or json
  --fail-under PERCENT       Exit with 1 if less than this share has a known type
  --fail-under-annotated PERCENT  The same for annotated parameters and results

Exit status: 0 no errors, 1 errors found, 2 bad usage or settings, 3 an internal fault.
`;
