"""For a monitor or a load balancer."""

import logging

from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.db.models import Count, Min
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django_tasks_db.models import DBTaskResult

logger = logging.getLogger(__name__)


@login_not_required
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """A long queue is no fault of this server's, so it does not change the status."""
    try:
        queue = DBTaskResult.objects.ready().aggregate(jobs=Count("pk"), since=Min("enqueued_at"))
    except Error as error:
        logger.error("the database cannot be used: %s", error)
        return JsonResponse({"status": "no database"}, status=503)
    waited = (timezone.now() - queue["since"]).total_seconds() if queue["jobs"] else 0
    return JsonResponse(
        {"status": "ok", "jobs_waiting": queue["jobs"], "longest_wait_seconds": round(waited)}
    )
