from django.db import models


class Secret(models.Model):
    """The one row that holds the site's secret key, on PostgreSQL."""

    key = models.TextField()

    def __str__(self) -> str:
        return "secret key"


class Attempts(models.Model):
    """How many guesses someone has made in the period that ends at `until`."""

    key = models.CharField(max_length=64, primary_key=True)  # a hash: a name may be a password
    count = models.PositiveIntegerField(default=0)
    until = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.count} until {self.until}"
