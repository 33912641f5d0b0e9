from django.urls import path

from . import roster_views, table_views

urlpatterns = [
    path("courses/<int:pk>/roster/", roster_views.import_roster, name="import_roster"),
    path("assignments/<int:pk>/table/", table_views.variant_table, name="variant_table"),
    path("assignments/<int:pk>/table/template/", table_views.template, name="variant_template"),
    path("assignments/<int:pk>/table/remove/", table_views.remove_table, name="remove_table"),
    path("assignments/<int:pk>/table/issue/", table_views.allot_variants, name="allot_variants"),
]
