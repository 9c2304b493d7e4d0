"""What ./run does about missing packages on each family of systems, with mock package managers."""
import os

from harness import SOURCE, Case, main

MOCKS = {
    "dpkg-query": "exit 1",
    "rpm": 'case "$*" in *gcc) exit 0;; esac; exit 1',
    "sudo": 'exec "$@"',
    "apt-cache": "echo '  Candidate: (none)'",
    "apt-get": 'echo "apt-get $*"',
}


class Packages(Case):
    def need(self, release, packages):
        for name, script in MOCKS.items():
            (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (self.folder / name).chmod(0o755)
        (self.folder / "os-release").write_text(release)
        done = self.run_program(
            "bash", "-euc", f'source "$0/packages.sh"; source "$0/install-packages.sh"; '
            f"need_packages {packages}", SOURCE / "tools",
            env={"PATH": f"{self.folder}:{os.environ['PATH']}",
                 "THRONG_OS_RELEASE": "./os-release"})
        return done.stdout + done.stderr

    def test_ubuntu_installs_all_but_an_optional_package_that_it_lacks(self):
        self.assertRegex(self.need("ID=ubuntu\nID_LIKE=debian", "gcc oclgrind meson"),
                         "apt-get install .* gcc meson\n")

    def test_fedora_and_rocky_are_told_their_own_names_for_the_whole_build(self):
        for release in "ID=fedora", 'ID="rocky"\nID_LIKE="rhel centos fedora"':
            said = self.need(release, '"${BUILD_PACKAGES[@]}"')
            self.assertRegex(said, "dnf install glibc-devel .* gtk4-devel")
            self.assertNotIn("Debian", said, "add its name to tools/install-packages.sh")

    def test_another_system_is_told_debians_names(self):
        self.assertRegex(self.need("ID=arch", "libgtk-4-dev"), "(?s)^Nothing is.*libgtk-4-dev")


main()
