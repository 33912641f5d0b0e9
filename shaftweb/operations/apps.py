from django.apps import AppConfig
from django.db.models.signals import post_save


class OperationsConfig(AppConfig):
    name = "shaftweb.operations"

    def ready(self) -> None:
        from django_tasks_db.models import DBTaskResult

        from .jobs import follow_job

        post_save.connect(follow_job, DBTaskResult)
