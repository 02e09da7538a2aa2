"""Types into an interactive shell, where `throng` is a function that reports its arguments."""

import os
import select
import shlex
import subprocess
import time

from interface import GENERATED

from harness import TIMEOUT

LAUNCH = {
    "bash": ["bash", "--norc", "--noprofile", "-i"],
    "zsh": ["zsh", "--no-rcs", "-i"],
    "fish": ["fish", "--no-config", "--private", "-i"],
}
REPORT = r"""printf '\036'; printf '%s\037' {}; printf '\035'"""
SET_UP = {
    "bash": "source /usr/share/bash-completion/bash_completion; source {file};"
    " throng() {{ " + REPORT.format('"$@"') + "; }}",
    "zsh": "fpath=({home} $fpath); autoload -U compinit; compinit -u -D; unsetopt auto_menu;"
    " throng() {{ " + REPORT.format('"$@"') + "; }}",
    "fish": "source {file}; set fish_autosuggestion_enabled 0;"
    " function throng; " + REPORT.format("$argv") + "; end",
}


class Terminal:
    def __init__(self, shell, home, folder):
        file = GENERATED / f"throng.{shell}"
        (home / "_throng").write_bytes(file.read_bytes())  # zsh finds it by this name
        self.screen, line = os.openpty()
        variables = {"PATH": os.defpath, "HOME": home, "TERM": "vt100", "LC_ALL": "C.UTF-8"}
        self.process = subprocess.Popen(
            ["setsid", "--ctty", *LAUNCH[shell]],
            env=variables,
            cwd=folder,
            **dict.fromkeys(["stdin", "stdout", "stderr"], line),
        )
        os.close(line)
        set_up = SET_UP[shell].format(file=shlex.quote(str(file)), home=shlex.quote(str(home)))
        self._enter(f"{set_up}; throng ready")

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.screen)

    def _enter(self, keys):
        os.write(self.screen, f"{keys}\n".encode())
        shown, deadline = b"", time.monotonic() + TIMEOUT
        while b"\x1d" not in shown:
            waiting = max(deadline - time.monotonic(), 0)
            assert select.select([self.screen], [], [], waiting)[0], f"{keys!r} led to {shown!r}"
            shown += os.read(self.screen, 4096)
        return shown.split(b"\x1e")[-1].decode().split("\x1f")[:-1]

    def complete(self, typed, then=" "):
        """The arguments that arrive after `throng`, the typed text, Tab, `then` and Enter."""
        return self._enter(f"throng {typed}\t{then}")
