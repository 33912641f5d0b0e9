from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("assignments", "0004_design_share_and_workbench_after_release")]

    # Variants that are already issued get False, and so keep their questions.
    operations = [
        migrations.AddField("variant", "asks_idle_steps", models.BooleanField(default=False)),
        migrations.AlterField("variant", "asks_idle_steps", models.BooleanField(default=True)),
    ]
