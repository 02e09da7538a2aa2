"""A file system that fills up."""

import subprocess

import pytest

from harness import execute


def on_small_disk(throng, kilobytes, command):
    """Runs with `disk` a file system of its own, and then lists disk/out on standard output."""
    (throng.folder / "disk").mkdir(exist_ok=True)
    mount = f"mount -t tmpfs -o size={kilobytes}k none disk"
    alone = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    if subprocess.run([*alone, mount], cwd=throng.folder, capture_output=True).returncode != 0:
        pytest.skip("this user may not mount a small file system")
    script = f'{mount} && "$@" >/dev/null; status=$?; ls disk/out; exit $status'
    return execute([*alone, script, "sh", *command], cwd=throng.folder)
