"""A database and a Redis that no other test shares, on the servers that the variables name."""

import os
import uuid
from urllib.parse import urlsplit

import psycopg
import redis


def new_database(server_url, template="template1"):
    name = f"lakmus_{uuid.uuid4().hex}"
    with psycopg.connect(server_url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
    return urlsplit(server_url)._replace(path=f"/{name}").geturl()


def new_redis(server_url):
    with redis.Redis.from_url(server_url) as client:
        number = client.incr("lakmus-tests:databases")
    return urlsplit(server_url)._replace(path=f"/{number}").geturl()


def services_under_test():
    """The variables of a new installation: none, unless the suite runs on PostgreSQL and Redis."""
    if "LAKMUS_TEST_REDIS_URL" not in os.environ:
        return {}
    return {
        "DATABASE_URL": new_database(os.environ["LAKMUS_TEST_DATABASE_URL"]),
        "REDIS_URL": new_redis(os.environ["LAKMUS_TEST_REDIS_URL"]),
    }
