"""A scheduler that speaks TLS, started here on loopback with a certificate made for the test."""

import shutil
import subprocess

import pytest

from arbormpc import InputError, maximal_matching

distributed = pytest.importorskip("distributed")
config = pytest.importorskip("dask.config")
pytestmark = pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")


def settings(folder):
    key, certificate = str(folder / "key.pem"), str(folder / "certificate.pem")
    request = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost"
    command = [*request.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    roles = dict.fromkeys(["client", "scheduler", "worker"], (("cert", certificate), ("key", key)))
    files = {f"{role}.{kind}": path for role, pairs in roles.items() for kind, path in pairs}
    files["ca-file"] = certificate
    return {f"distributed.comm.tls.{name}": path for name, path in files.items()}


def test_a_tls_address_works_or_says_what_it_lacks(tmp_path_factory):
    right, foreign = (settings(tmp_path_factory.mktemp("tls")) for _ in range(2))
    with config.set(right):
        security = distributed.Security()
    with distributed.LocalCluster(
        n_workers=1,
        processes=False,
        protocol="tls",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        security=security,
    ) as cluster:
        address = cluster.scheduler_address
        assert address.startswith("tls://127.0.0.1:")
        with config.set(right):
            assert maximal_matching([(1, 2)], scheduler=address).solution == {(1, 2)}
        for given, cause in [
            ({}, "TLS needs certificates; set ca-file"),
            (right | {"distributed.comm.tls.ca-file": "absent.pem"}, "cannot load the cert"),
            (foreign, "TLS handshake failed"),
        ]:
            with config.set(given), pytest.raises(InputError, match=cause):
                maximal_matching([(1, 2)], scheduler=address)
        with (
            config.set(right | {"distributed.comm.require-encryption": True}),
            pytest.raises(InputError, match="requires encryption"),
        ):
            maximal_matching([(1, 2)], scheduler=address.replace("tls", "tcp"))
