import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from .operations.memory import collect_seldom

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "shaftweb.settings")
os.environ.setdefault("SHAFTWEB_DEMO", "0")  # too late for runserver, which has read the settings
application = get_wsgi_application()
get_resolver().check()  # imports the views
collect_seldom()
