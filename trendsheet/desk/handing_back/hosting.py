"""`serve` for an exam of the desk, in a process that has none of the desk's routes."""

from functools import cached_property, partial
from ipaddress import IPv4Address
from pathlib import Path
from typing import NamedTuple

import ifaddr

from generator.errors import InputError
from generator.workers import Progress
from trendsheet.desk.jobs import Job
from trendsheet.desk.notes import Notes
from trendsheet.desk.running import SECONDS_TO_STOP, OpenExam
from trendsheet.web.server import listen, serving

USUAL_PORTS = range(8000, 8050)
THIS_COMPUTER = "127.0.0.1"
# A student's phone cannot reach the networks that these make inside the computer.
VIRTUAL = ("virtual", "vmware", "vbox", "vmnet", "docker", "veth", "br-", "bridge", "tun", "vpn")
SECONDS_TO_START = 60


class Network(NamedTuple):
    address: str
    name: str


def networks() -> list[Network]:
    """This computer's addresses, with the likeliest for a classroom first."""
    found = [
        Network(each.ip, adapter.nice_name)
        for adapter in ifaddr.get_adapters()
        for each in adapter.ips
        if isinstance(each.ip, str)
        and not (IPv4Address(each.ip).is_loopback or IPv4Address(each.ip).is_link_local)
    ]
    found.sort(key=lambda each: any(word in each.name.casefold() for word in VIRTUAL))
    return [*found, Network(THIS_COMPUTER, "")]


class Hosting:
    def __init__(self, opened: OpenExam) -> None:
        self.opened, self.notes = opened, Notes.of(opened.workspace)

    @property
    def is_running(self) -> bool:
        return self.opened.is_online

    @property
    def url(self) -> str | None:
        return self.notes.url

    @cached_property
    def networks(self) -> list[Network]:
        return networks()

    @property
    def has_moved(self) -> bool:
        """Whether this computer no longer has the address that the slips name."""
        return self.notes.address not in (None, *(each.address for each in self.networks))

    def start(self, address: str, port: int | None) -> None:
        """It returns once students can connect, or the site has failed to start."""
        opened, space = self.opened, self.opened.workspace
        with opened.lock:
            if self.is_running:
                return
            space.check_links(space.built)
            port = port or _free_port(address)
            job = opened.homework = Job("homework", partial(_serve, space.built, address, port))
            job.wait_for_progress(SECONDS_TO_START)
            if job.is_running:
                Notes.change(space, address=address, port=port)

    def stop(self) -> None:
        if job := self.opened.homework:
            job.stop()
            job.wait(SECONDS_TO_STOP)
            self.opened.homework = None


def _serve(folder: Path, address: str, port: int, progress: Progress) -> None:
    with serving(folder, address, port, Notes(address=address, port=port).url) as server:
        progress("Serving", 1, 1)
        server.run()


def _free_port(address: str) -> int:
    """Where none is free, the site's own error says so."""
    for port in USUAL_PORTS:
        try:
            listen(address, port).close()
        except InputError:
            continue
        return port
    return USUAL_PORTS[0]
