from helpers import ROOT


def test_every_package_is_listed_for_the_wheel():
    listed = (ROOT / "pyproject.toml").read_text("utf-8")
    folders = [
        path.parent.relative_to(ROOT)
        for top in ("solvers", "spec_engine")
        for path in (ROOT / top).rglob("__init__.py")
    ]
    assert [folder for folder in folders if f'"{".".join(folder.parts)}",' not in listed] == []
