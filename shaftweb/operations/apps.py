from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.db.models.signals import post_save


class OperationsConfig(AppConfig):
    name = "shaftweb.operations"

    def ready(self) -> None:
        from django_tasks_db.models import DBTaskResult

        from .browsers import note_sign_in
        from .jobs import follow_job

        post_save.connect(follow_job, DBTaskResult)
        user_logged_in.connect(note_sign_in)
