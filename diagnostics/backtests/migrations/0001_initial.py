import config.documents
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jobs", "0001_initial"),
        ("organisations", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="BacktestRun",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("author", models.CharField(max_length=254)),
                ("result", config.documents.DocumentField(null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("horizon_months", models.PositiveSmallIntegerField()),
                ("with_peers", models.BooleanField()),
                ("file_name", models.CharField(blank=True, max_length=255)),
                ("outcomes", config.documents.DocumentField(null=True)),
                ("methodology_version", models.PositiveIntegerField(null=True)),
                ("refusal", config.documents.DocumentField(null=True)),
                ("refit_result", config.documents.DocumentField(null=True)),
                ("refit_refusal", config.documents.DocumentField(null=True)),
                (
                    "job",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="jobs.job",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="organisations.organisation",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "abstract": False,
            },
        ),
    ]
