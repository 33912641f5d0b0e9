"""What an instructor does on the import pages."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from shaftweb.assignments.ready_made import draft


def send(client, address, source, **more):
    data = (
        {"text": source} if isinstance(source, str) else {"file": SimpleUploadedFile("f", source)}
    )
    return client.post(address, data | more)


def preview(course, source, client=None, **more):
    address = reverse("import_roster", args=[course.course.pk])
    return send(client or course.teacher, address, source, **more)


def enrol(course, source, client=None, **more):
    page = preview(course, source, client, **more)
    data = {"upload": page.context["upload"].pk, "confirm": page.context["plan"].fingerprint}
    return page.client.post(page.request["PATH_INFO"], data | more)


def belt_assignment(course, table, client=None):
    assignment = draft(course.course, "v-belt")
    assignment.save()
    address = reverse("variant_table", args=[assignment.pk])
    page = send(client or course.teacher, address, table)
    page.client.post(address, {"upload": page.context["upload"].pk, "confirm": ""})
    return assignment
