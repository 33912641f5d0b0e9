"""Django's sessions in the database, read by a quick query."""

from typing import Any

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from .quick_queries import row_with


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        session = row_with(Session, session_key=self.session_key or "")
        if session is None or session.expire_date <= timezone.now():
            return super().load()  # which also forgets the key
        return self.decode(session.session_data)
