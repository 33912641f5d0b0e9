from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandParser

from calc.management.base import Refusal
from shaftweb.accounts.models import User
from shaftweb.operations import schema


class Command(BaseCommand):
    help = "Make an instructor's account and print its generated password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--name", help="the full name, as reports show it")

    def handle(self, *args: Any, **options: Any) -> None:
        schema.migrate()  # it may be the first command on a new site
        username = options["username"]
        user = User(username=username, name=options["name"] or username, is_instructor=True)
        try:
            user.full_clean(exclude=["password"])
        except ValidationError as error:
            field, messages = next(iter(error.message_dict.items()))
            raise Refusal(f"{field}: {messages[0]}") from error
        password = user.set_new_password()
        user.save()
        self.stdout.write(f"{user.username}  {password}")
