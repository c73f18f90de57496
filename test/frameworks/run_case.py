"""Runs the case in the current folder, one statement at a time. Exactly those with an `# error` mark must fail."""

from __future__ import annotations

import ast
import os
import runpy
import sys
import typing
from pathlib import Path
from typing import Any


def assert_type(value: object, expected: Any) -> object:
    assert isinstance(value, expected), f"{value!r} is not {expected}"
    return value


def start_django(apps: list[str]) -> None:
    import django
    from django.conf import settings
    from django.core.management import call_command

    own = runpy.run_path("site_settings.py") if Path("site_settings.py").exists() else {}
    defaults = {
        "INSTALLED_APPS": ["django.contrib.auth", "django.contrib.contenttypes", *apps],
        "DATABASES": {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}},
        "ROOT_URLCONF": f"{apps[0]}.views",
        "ALLOWED_HOSTS": ["testserver"],
        "SECRET_KEY": "test",
    }
    settings.configure(**defaults | {name: value for name, value in own.items() if name.isupper()})
    django.setup()
    call_command("migrate", run_syncdb=True, verbosity=0, skip_checks=True)


def use_class(cls: type) -> None:
    """Some mistakes in a class show only when it is used."""
    bases = {base.__name__ for base in cls.__mro__}
    if "ModelSerializer" in bases:
        cls().get_fields()
        if any(name.startswith("get_") for name in vars(cls)):
            cls().to_representation(cls.Meta.model())  # type: ignore
    elif "FormView" in bases:
        cls().form_valid(cls.form_class())  # type: ignore
    elif "AltersData" in bases and "Model" in bases:
        assert not cls.check(databases=[])  # type: ignore
    elif "TestCase" in bases:
        for name in [name for name in vars(cls) if not name.startswith("_")]:
            getattr(cls(name), name)()


def run_test(before: list[ast.stmt], test: ast.FunctionDef) -> None:
    import pytest

    path = Path(f"only_{test.name}.py")
    path.write_text(ast.unparse(ast.Module([*before, test], [])))
    assert pytest.main(["-q", "-p", "no:cacheprovider", str(path)]) == 0


def is_test(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.FunctionDef) and statement.name.startswith("test_")


def run_file(path: Path) -> None:
    lines = path.read_text().splitlines()
    rows: dict[int, list[ast.stmt]] = {}
    for statement in ast.parse("\n".join(lines)).body:
        first = min(node.lineno for node in [statement, *getattr(statement, "decorator_list", [])])
        rows.setdefault(first, []).append(statement)
    others = [statement for row in rows.values() for statement in row if not is_test(statement)]
    names = vars(sys.modules.setdefault(path.stem, type(sys)(path.stem)))
    for first, row in rows.items():
        last = row[-1]
        is_marked = any("# error" in line for line in lines[first - 1 : last.end_lineno])
        try:
            exec(compile(ast.Module(row, []), path, "exec", dont_inherit=True), names)
            if isinstance(last, ast.ClassDef):
                use_class(names[last.name])
            if isinstance(last, ast.FunctionDef) and is_test(last):
                run_test(others, last)
        except Exception:
            if not is_marked:
                raise
        else:
            assert not is_marked, f"{path}:{first} is marked, but runs"


def main() -> None:
    sys.path.insert(0, str(Path.cwd()))
    os.environ["MPLBACKEND"] = "agg"
    vars(typing)["assert_type"] = assert_type
    if apps := [path.parent.name for path in sorted(Path().glob("*/models.py"))]:
        start_django(apps)
    for path in [*Path().glob("main.py"), *Path().glob("test_*.py")]:
        run_file(path)


main()
