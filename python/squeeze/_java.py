"""Finds Squeeze, and starts the one JVM of this process."""

import os
import shlex
import shutil
from pathlib import Path
from typing import Any

import jpype


def _jar() -> Path:
    if "SQUEEZE_HOME" in os.environ:
        homes = [Path(os.environ["SQUEEZE_HOME"])]
    else:
        launcher = shutil.which("squeeze")
        homes = list(Path(launcher).resolve().parents)[:2] if launcher else []
        homes.append(Path(__file__).resolve().parent.parent.parent)
    for home in homes:
        for jar in ("squeeze-cli.jar", "squeeze-cli/target/squeeze-cli.jar"):
            if (home / jar).is_file():
                return home / jar
    raise RuntimeError(
        "cannot find squeeze-cli.jar; set SQUEEZE_HOME to the unpacked archive, "
        "or to a checkout in which ./squeeze has run once"
    )


def _classpath() -> list[str]:
    jars = [_jar()]
    # Debian keeps JPype's own jar where its JPype does not look.
    if jpype.__file__.startswith("/usr/lib/python3/dist-packages/"):
        jars.append(Path("/usr/share/java/org.jpype.jar"))
    return [str(jar) for jar in jars]


def java(name: str) -> Any:
    """Returns a Java class, starting the JVM first if need be."""
    if not jpype.isJVMStarted():
        jpype.startJVM(
            "--enable-native-access=ALL-UNNAMED",
            *shlex.split(os.environ.get("SQUEEZE_OPTS", "")),
            classpath=_classpath(),
            interrupt=False,
        )
    return jpype.JClass(name)
