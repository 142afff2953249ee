"""Builds anyday for other platforms on x86-64 Linux, and installs what that takes."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent

ARM = "aarch64-unknown-linux-gnu"
WINDOWS = "x86_64-pc-windows-gnu"
MACOS = "aarch64-apple-darwin"


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def install(packages: Mapping[str, str]) -> None:
    """Takes Debian's packages by a program or file that each brings, and installs those that are missing."""
    missing = [package for sign, package in packages.items() if not (shutil.which(sign) or Path(sign).is_file())]
    if not missing:
        return
    if not shutil.which("apt-get"):
        sys.exit(f"install what Debian calls {', '.join(missing)}")
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]
    subprocess.run([*apt, "update", "-qq"], check=True)
    subprocess.run([*apt, "install", "-y", "-qq", *missing], check=True)


class Toolchain:
    """Cargo, with a standard library for each of some targets."""

    def __init__(self, work: Path, targets: Sequence[str], is_release: bool) -> None:
        self.work = work
        self.warnings: list[str] = []
        self.profile = ["--release"] if is_release else []
        self.flags = list(self.profile)
        self.variables = {
            "CARGO_TARGET_DIR": str(work / "target"),
            "CARGO_INCREMENTAL": "0",
            "CARGO_PROFILE_DEV_OPT_LEVEL": "0",
            "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER": "aarch64-linux-gnu-gcc",
        }
        version = output_of("rustc", "--version").split()[1]
        source = work / f"rust-src-{version}"
        if all(has_library(target) for target in targets):
            return
        if not source.exists():
            if shutil.which("rustup") and subprocess.run(["rustup", "target", "add", *targets]).returncode == 0:
                return
            if not shutil.which("micromamba"):
                sys.exit(f"neither rustup nor micromamba can fetch Rust's standard library for {', '.join(targets)}")
            create = ["micromamba", "create", "-qy", "--no-deps", "-c", "conda-forge", "-p", str(source)]
            subprocess.run([*create, f"rust-src={version}"], check=True)
        self.compile_library_from(source / "lib/rustlib/src/rust/library", targets)

    def compile_library_from(self, source: Path, targets: Sequence[str]) -> None:
        """A compiled library fits only the very compiler that made it, but the source fits any of its version."""
        self.flags.append("-Zbuild-std")
        self.variables |= {"RUSTC_BOOTSTRAP": "1", "__CARGO_TESTS_ONLY_SRC_ROOT": str(source)}
        if WINDOWS not in targets:
            return
        # The linker wants these two objects, which `build-std` does not make.
        startup = self.work / "startup"
        startup.mkdir(exist_ok=True)
        for name in "rsbegin", "rsend":
            command = ["rustc", f"--target={WINDOWS}", "--emit=obj", f"{source}/rtstartup/{name}.rs"]
            subprocess.run([*command, "-o", f"{startup}/{name}.o"], env=os.environ | self.variables, check=True)
        self.variables["CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS"] = f"-L{startup}"

    def cargo(self, arguments: Sequence[str], variables: Mapping[str, str]) -> list[Path]:
        """Returns the programs that were built, and adds to the warnings."""
        command = ["cargo", *arguments, "--locked", "--message-format=json"]
        done = subprocess.run(command, cwd=PROJECT, env={**os.environ, **variables}, stdout=subprocess.PIPE, text=True)
        messages = [json.loads(line) for line in done.stdout.splitlines()]
        complaints = [message for message in messages if message["reason"] == "compiler-message"]
        if done.returncode:
            sys.exit("".join(it["message"]["rendered"] for it in complaints) + f"{' '.join(command)} failed")
        self.warnings += [it["message"]["rendered"] for it in complaints if Path(it["manifest_path"]).parent == PROJECT]
        return [Path(message["executable"]) for message in messages if message.get("executable")]

    def build_native(self) -> Path:
        return self.cargo(["build", *self.profile], {})[0]

    def build(self, targets: Sequence[str]) -> dict[str, Path]:
        # Without this feature, crossterm asks for the terminal's modes by a call that QEMU 7 lacks.
        flags = [*self.flags, "--features=crossterm/libc"]
        programs = self.cargo(["build", *flags, *(f"--target={target}" for target in targets)], self.variables)
        return {program.parent.parent.name: program for program in programs}

    def lint_for_macos(self) -> None:
        """Checks all the Rust. The C of the TLS library needs Apple's headers, and is left out."""
        no_compiler = {"CC_aarch64_apple_darwin": str(HERE / "no-cc"), "AR_aarch64_apple_darwin": "ar"}
        self.cargo(["clippy", *self.flags, f"--target={MACOS}"], self.variables | no_compiler)


def has_library(target: str) -> bool:
    return Path(output_of("rustc", "--print=target-libdir", f"--target={target}").strip()).is_dir()
