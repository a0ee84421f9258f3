from flask import Blueprint, redirect, url_for

routes = Blueprint("exams", __name__)


def folder_names(desk):
    return []


@routes.get("/")
def front():
    return redirect(url_for("compose.show", exam="-"))


@routes.get("/exams/")
def overview():
    return front()
