"""A tenant with a member of each role, for tests that need the database."""

from django.core.files.base import ContentFile
from django.test import Client

from companies.accounts.models import User
from companies.filings.importing.uploads import accept_upload, keep
from companies.filings.models import Company, Import
from companies.jobs.models import Job, JobStatus
from companies.jobs.tasks import run_job
from companies.organisations.models import ApiKey, Membership, Organisation, Role
from companies.organisations.reach import reach_of
from companies.organisations.scope import across_tenants, tenant
from diagnostics.methodology.current import load_methodology
from diagnostics.tuning.models import Proposal
from diagnostics.tuning.proposals import apply, propose
from tests.support.builders import to_csv

PASSWORD = "an invented pass phrase"


def run_jobs(limit=None):
    """Do what a worker would, in this process."""
    done = 0
    while done != limit:
        with across_tenants():
            job = Job.objects.filter(status=JobStatus.QUEUED).order_by("pk").first()
        if job is None:
            return
        run_job(job.organisation_id, job.pk)
        done += 1


class World:
    def __init__(self, slug):
        self.organisation = Organisation.objects.create(slug=slug, name=slug.title())
        self.users = {
            r: User.objects.create_user(f"{r}@{slug}.example", PASSWORD) for r in Role.values
        }
        with self.scope():
            for role, user in self.users.items():
                Membership.objects.create(user=user, role=role)

    def scope(self):
        return tenant(self.organisation)

    def url(self, path=""):
        return f"/orgs/{self.organisation.slug}/{path}"

    def api_url(self, path):
        return f"/api/v1/orgs/{self.organisation.slug}/{path}"

    def client(self, role="owner", language="en"):
        client = Client(headers={"Accept-Language": language})
        client.force_login(self.users[role])
        return client

    def confine(self, role, *identifiers):
        """Adds a member who sees only these companies, and gives the name that `client` takes."""
        name = f"{role}-of-{'-'.join(identifiers)}".lower()
        self.users[name] = User.objects.create_user(f"{name}@acme.example", PASSWORD)
        reach = reach_of(self.company(identifier).pk for identifier in identifiers)
        with self.scope():
            Membership.objects.create(user=self.users[name], role=role, reach=reach)
        return name

    def post(self, path, data, role="owner", language="en"):
        """The page that the form leads to."""
        response = self.client(role, language).post(self.url(path), data, follow=True)
        assert response.status_code == 200
        return response.content.decode()

    def call(self, method, path, data=None, status=200):
        send = getattr(self.key_client(), method)
        response = send(self.api_url(path), data, content_type="application/json")
        assert response.status_code == status, response.content
        run_jobs()
        return response.json() if response.content else None

    def key_client(self, can_write=True):
        with self.scope():
            _key, secret = ApiKey.issue("tests", can_write)
        return Client(headers={"Authorization": f"Bearer {secret}"})

    def page(self, path="", role="owner", language="en", **query):
        response = self.client(role, language).get(self.url(path), query)
        assert response.status_code == 200
        return response.content.decode()

    def listed(self, path, **query):
        """Every row of a list in the API."""
        client, rows = self.key_client(), []
        response = client.get(self.api_url(path), {"page_size": 1000} | query)
        while True:
            assert response.status_code == 200, response.content
            rows += response.json()["results"]
            if not response.json()["next"]:
                return rows
            response = client.get(response.json()["next"])

    def upload(self, content, monitored=True, run=True, **options):
        content = content if isinstance(content, bytes) else to_csv(content)
        with self.scope():
            file = ContentFile(content, "statements.csv")
            upload = accept_upload(
                keep([file]), monitored=monitored, sender="tests", options=options
            )
        if run:
            run_jobs()
        with self.scope():
            return Import.objects.get(pk=upload.pk)

    def adopt(self, methodology, run=True):
        with self.scope():
            proposal = propose(methodology, load_methodology(), "tests")
            run_jobs()
            apply(Proposal.objects.get(pk=proposal.pk), "tests", "")
        if run:
            run_jobs()

    def methodology(self):
        with self.scope():
            return load_methodology()

    def report(self, upload):
        return self.key_client().get(self.api_url(f"imports/{upload.pk}/")).json()

    def company(self, identifier):
        with self.scope():
            return Company.objects.get(identifier=identifier)

    def company_page(self, identifier, path="", **query):
        return self.page(f"companies/{self.company(identifier).pk}/{path}", **query)

    def alerts(self, **query):
        return sorted(
            (a["company"], a["period"], a["kind"]) for a in self.listed("alerts/", **query)
        )
