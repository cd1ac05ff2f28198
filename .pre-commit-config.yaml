repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff, mypy and import-linter
        # The tools are those in .venv, which start.py finds on any system. `language: python` is
        # only there to give it a `python` to run on.
        entry: python start.py lint
        language: python
        files: (\.py|^pyproject\.toml)$
        pass_filenames: false
