import pytest
from fastapi.testclient import TestClient

from bathtub.store.opening import open_store
from bathtub.web.app import create_app
from tests.support.service import Plant

TOKEN = "a token with 泵 and : in it"
ASKED = '{"asset_id": "FAN"}'


@pytest.fixture(scope="module")
def clients(tmp_path_factory):
    plant = Plant(tmp_path_factory.mktemp("plant"))
    with open_store(plant.settings.results, upgrade=True) as store:
        yield [
            TestClient(create_app(plant.configure(server=server), store), base_url="http://localhost:8000")
            for server in ({"allowed_hosts": ["Bathtub.example"]}, {"token": TOKEN})
        ]


@pytest.fixture
def client(clients):
    return clients[0]


@pytest.fixture
def locked(clients):
    return clients[1]


@pytest.mark.parametrize(
    "host", ["localhost", "LOCALHOST:1", "127.0.0.1:8000", "[::1]:8000", "bathtub.example"]
)
def test_loopback_and_listed_host_names_are_answered(client, host):
    assert client.get("/api/v1/runs", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize(
    "host",
    [
        "other.example",
        "localhost.other.example",
        "other.example@localhost",
        "localhost/x",
        "192.0.2.1",
        "[",
        "",
    ],
)
def test_other_host_names_are_refused(client, host):
    for path in ("/", "/healthz", "/api/v1/runs"):
        assert client.get(path, headers={"Host": host}).status_code == 400


def test_with_a_token_an_address_is_answered_but_no_strange_name(locked):
    def status(host):
        return locked.get("/api/v1/runs", headers={"Host": host}, auth=("", TOKEN)).status_code

    assert (status("192.0.2.1:8000"), status("other.example")) == (200, 400)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 202),
        ({"Content-Type": "application/x-www-form-urlencoded"}, 202),  # curl -d
        ({"Origin": "http://localhost:8000"}, 202),
        ({"Origin": "https://bathtub.example", "Sec-Fetch-Site": "same-origin"}, 202),  # behind a proxy
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://localhost:9000"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Content-Type": "text/plain"}, 415),
    ],
)
def test_writes_come_only_from_programs_and_our_own_pages(client, headers, status):
    answer = client.post(
        "/api/v1/refresh", content=ASKED, headers={"Content-Type": "application/json"} | headers
    )
    assert answer.status_code == status
    assert "access-control-allow-origin" not in answer.headers


@pytest.mark.parametrize("chunked", [False, True])
def test_a_large_body_is_refused_whether_or_not_it_says_its_length(client, chunked):
    body = (ASKED + " " * 20_000).encode()
    headers = {"Content-Type": "application/json"}
    answer = client.post("/api/v1/refresh", content=iter([body]) if chunked else body, headers=headers)
    assert answer.status_code == 413


@pytest.mark.parametrize("path", ["/", "/static/bathtub.css", "/api/v1/verdicts", "/metrics", "/docs"])
def test_a_token_guards_everything_and_a_browser_can_give_it(locked, path):
    refused = locked.get(path)
    assert refused.status_code == 401
    assert refused.headers["www-authenticate"].startswith("Basic ")
    assert locked.get(path, auth=("anyone", TOKEN)).status_code == 200
    assert locked.get(path, headers={"Authorization": f"Bearer {TOKEN}".encode()}).status_code == 200


@pytest.mark.parametrize(
    "given", [b"Bearer wrong", b"Bearer", b"Basic", b"Basic !", b"Basic \xe9", TOKEN.encode()]
)
def test_a_wrong_credential_is_refused(locked, given):
    answer = locked.post("/api/v1/refresh", json={"asset_id": "FAN"}, headers={"Authorization": given})
    assert answer.status_code == 401


def test_health_needs_no_token(locked):
    assert locked.get("/healthz").json()["status"] == "stale"


def test_no_response_may_be_framed_or_run_scripts_from_elsewhere(client):
    for path in ("/", "/api/v1/verdicts", "/nothing"):
        policy = client.get(path).headers["content-security-policy"]
        assert "frame-ancestors 'none'" in policy
        assert "script-src 'self';" in policy
