import http.client
import json
import threading
from dataclasses import dataclass

import pytest

from partscount.analyses import ANALYSES
from partscount.workbench.bench import Bench
from partscount.workbench.server import Server

HEADINGS = "Reference,Quantity,Value,Footprint,MPN\n"
BOARDS = {
    "main.csv": HEADINGS
    + '"R1,R2,R3",3,10k,R_0603,\nU1,1,XQ-4410,SOIC-8,XQ-4410\nU2,1,ZW-77,QFN-32,ZW-77\nBT1,1,Battery,Holder,CR2032\n',
    "spare.csv": HEADINGS + "R1,1,10k,R_0603,\nU7,1,XQ-4410,SOIC-8,XQ-4410\n",
}


@dataclass
class Client:
    """Asks a running workbench as its page does."""

    server: Server

    def request(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.server.address.port)
        connection.request(method, path, None if body is None else json.dumps(body), headers)
        response = connection.getresponse()
        response.text = response.read().decode(errors="replace")
        connection.close()
        return response

    def post(self, path, body):
        address = self.server.address
        return json.loads(self.request("POST", f"/{address.token}/{path}", body, Origin=self.origin).text)

    @property
    def origin(self):
        return f"http://127.0.0.1:{self.server.address.port}"

    def state(self):
        return self.post("state", {})

    def edit(self, edit, version=None):
        return self.post("edit", {"version": version or self.state()["version"], "edit": edit})

    def settle(self, *references, **edit):
        ids = [line["id"] for line in self.state()["lines"] if line["reference"] in references]
        return self.edit({"lines": ids, **edit})


@pytest.fixture
def boards(study):
    """Two boards that share the part XQ-4410. The battery has no class."""
    return lambda toml=None, files=None: study(toml, BOARDS | (files or {}))


@pytest.fixture
def serve():
    servers = []

    def start(folder, analyses=ANALYSES):
        servers.append(Server(Bench(folder, analyses)))
        threading.Thread(target=servers[-1].serve_forever, daemon=True).start()
        return Client(servers[-1])

    yield start
    for server in servers:
        server.should_exit = True


@pytest.fixture
def open_page(browser, serve):
    """A fault in a script, or a request to another address, fails the test."""
    context, faults = browser.new_context(viewport={"width": 1440, "height": 900}), []

    def start(folder):
        url, page = serve(folder).server.address.url, context.new_page()
        page.on("pageerror", lambda fault: faults.append(fault))
        page.on("request", lambda request: request.url.startswith((url, "blob:")) or faults.append(request.url))
        page.goto(url)
        page.wait_for_selector("body[aria-busy=false]")
        return page

    yield start
    context.close()
    assert not faults
