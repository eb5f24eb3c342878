"""Filling in a page's form as a browser would send it."""

from django.forms import CheckboxInput

from tests.support.world import run_jobs


def submit(world, path, language="en", **changes):
    """Post the form with its initial values and these changes, and follow where that leads."""
    client, address = world.client("analyst", language), world.url(path)
    data = {}
    for field in client.get(address).context["form"]:
        value = field.value()
        if value is not None and not (isinstance(field.field.widget, CheckboxInput) and not value):
            data[field.name] = value
    data = {name: value for name, value in (data | changes).items() if value is not None}
    return follow(client, client.post(address, data))


def follow(client, response):
    run_jobs()
    return client.get(response.url) if response.status_code == 302 else response


def press(world, path, **data):
    client = world.client("analyst")
    return follow(client, client.post(world.url(path), data))


def apply(world, proposal_page, **data):
    client = world.client("analyst")
    return follow(client, client.post(proposal_page.request["PATH_INFO"], data))
