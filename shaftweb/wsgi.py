import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "shaftweb.settings")
os.environ.setdefault("SHAFTWEB_DEMO", "0")  # too late for runserver, which has read the settings
application = get_wsgi_application()

# A solved sheet is thousands of short-lived objects. Left as it is, the collector would walk
# through all of Django and numpy every few requests, at some tens of milliseconds a time.
get_resolver().check()  # imports the views
gc.freeze()
gc.set_threshold(50_000, 10, 10)
