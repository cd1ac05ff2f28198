"""Run by the installer: `user_path.py add|remove FOLDER` edits the user's PATH.

NSIS's strings hold 1,024 characters, so it would cut a longer PATH short.
"""

import ntpath
import sys


def edited(path: str, action: str, folder: str) -> str:
    def plain(entry: str) -> str:
        return ntpath.normcase(entry).rstrip("\\")

    others = [entry for entry in path.split(";") if plain(entry) != plain(folder)] if path else []
    return ";".join([*others, folder] if action == "add" else others)


if __name__ == "__main__" and sys.platform == "win32":
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            old, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            old, kind = "", winreg.REG_EXPAND_SZ
        winreg.SetValueEx(key, "Path", 0, kind, edited(old, *sys.argv[1:]))
