"""Real things on a running server, for the routes that name one."""

from contextlib import suppress

import requests

from tests.support.builders import TROUBLED, filing, to_csv, varied
from tests.support.servers import wait_for

STATEMENTS = to_csv(
    [filing("C00", year, TROUBLED) for year in ("2023", "2024")]
    + [row for year in ("2023", "2024") for row in varied(7, year)[1:]]
)
PROGRAMME = {"name": "Grants", "period": "2024", "places": 1}
PROGRAMME["criteria"] = [{"indicator": "roa", "weight": 1}]


class Stock:
    def __init__(self, root, headers):
        self.root, self.session, self.made = root, requests.Session(), 0
        self.session.headers.update(headers)
        self.session.trust_env = False

    def call(self, method, path, **options):
        response = self.session.request(method, self.root + path, timeout=120, **options)
        assert response.ok, (path, response.text)
        return response.json()

    def make(self, path, body=None, **options):
        """The id of a new thing, once the workers are done with it."""
        made = self.call("POST", path, json=body, **options)
        address = f"{path}{made['id']}/"
        if made.get("status") in ("queued", "running"):
            wait_for(lambda: self.call("GET", address)["status"] in ("done", "failed"))
        return made["id"]

    def upload(self, path, content=STATEMENTS):
        return self.make(path, files={"file": ("statements.csv", content)})

    def listed(self, path, field="id"):
        return [row[field] for row in self.call("GET", path)["results"]]

    def values(self, name, collection):
        """What can stand for `{name}` after `collection`. What a test may use up is made anew."""
        self.made += 1
        match collection if name == "id" else name:
            case "period":
                return ["2024Q4"]
            case "key":
                return ["roe", "altman_z1"]
            case "companies/" | "company_id":
                return self._companies()
            case "imports/":
                return [self.upload(collection, to_csv([filing(f"N{self.made}", industry="10")]))]
            case "imports/files/":
                return [
                    self.call("GET", f"imports/{self.listed('imports/')[-1]}/")["files"][0]["id"]
                ]
            case "previews/":
                return [self.upload(collection, to_csv([filing("P", industry="10")]))]
            case "programmes/":
                draft, frozen = (self.make(collection, PROGRAMME) for _each in range(2))
                self.call("POST", f"programmes/{frozen}/freeze/")
                return [draft, frozen]
            case "data/exports/":
                return [self.make(collection)]
            case "reference":
                group = self.listed("peer-groups/?peer_group=2-24")[0]
                return [self.call("POST", f"peer-groups/{group}/benchmark/")[name], "refineries"]
        if body := self._order(collection):
            # The fuzzer may have used up an allowance, and then there are enough to choose from.
            with suppress(AssertionError):
                return [self.make(collection, body)]
        return self.listed(collection, name)

    def _companies(self):
        """The two oldest, which have filings, under whatever identifier they now have."""
        return sorted(self.listed("companies/?page_size=1000"))[:2]

    def _order(self, collection):
        match collection:
            case "alert-rules/":
                return {"indicator": "roa", "comparison": "below", "threshold": self.made}
            case "backtests/":
                return {"horizon_months": 12}
            case "reports/":
                return {"kind": "pack"}
            case "invitations/":
                return {"email": f"guest{self.made}@example.org", "role": "viewer"}
            case "keys/":
                return {"name": f"Key {self.made}"}
            case "studies/":
                return {"kind": "design", "group": self.listed("peer-groups/")[0]}
            case "methodology/proposals/":
                excluded = {"excluded": [f"X{self.made}"]}
                return {"format_version": 1, "methodology": excluded}
        return None
