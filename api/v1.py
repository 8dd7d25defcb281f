from flask import Blueprint


def api_routes(sources):
    return Blueprint("v1", __name__)
