import config.documents
import django.db.models.deletion
import django.db.models.functions.datetime
from django.db import migrations, models

import companies.filings.models.imports
import companies.organisations.scope


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jobs", "0001_initial"),
        ("organisations", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Company",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "identifier",
                    models.CharField(max_length=200, verbose_name="INN or other identifier"),
                ),
                ("name", models.CharField(blank=True, max_length=500, verbose_name="name")),
                ("name_is_typed", models.BooleanField(default=False)),
                ("is_typed", models.BooleanField(default=False)),
                ("is_listed", models.BooleanField(default=True)),
                ("search_text", models.TextField(editable=False)),
                ("monitored", models.BooleanField(default=True)),
                (
                    "assigned_industry",
                    models.CharField(blank=True, max_length=60, verbose_name="industry code"),
                ),
                ("assigned_edition", models.PositiveSmallIntegerField(default=0)),
                (
                    "division",
                    models.CharField(
                        blank=True,
                        db_default="",
                        default="",
                        max_length=100,
                        verbose_name="division",
                    ),
                ),
                (
                    "cadence",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("", "As it has filed so far"),
                            ("quarterly", "Every quarter"),
                            ("yearly", "Once a year"),
                            ("never", "No filings are expected"),
                        ],
                        db_default="",
                        default="",
                        max_length=10,
                        verbose_name="must file",
                    ),
                ),
                (
                    "added_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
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
                (
                    "parent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="filings.company",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FilingPeriod",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=6)),
                ("due_date", models.DateField(null=True)),
                ("closed_at", models.DateTimeField(null=True)),
                ("closed_by", models.CharField(blank=True, max_length=254)),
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
        ),
        migrations.CreateModel(
            name="Import",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file_name", models.CharField(blank=True, max_length=255)),
                ("file_count", models.PositiveIntegerField(default=0)),
                ("monitored", models.BooleanField(default=True)),
                ("options", config.documents.DocumentField(default=dict)),
                ("sender", models.CharField(blank=True, max_length=254)),
                (
                    "reach",
                    models.TextField(
                        blank=True, default=companies.organisations.scope.active_reach
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("preview", config.documents.DocumentField(null=True)),
                ("accepted_at", models.DateTimeField(null=True)),
                ("stored_at", models.DateTimeField(null=True)),
                ("refused", models.BooleanField(default=False)),
                ("needed_option", models.CharField(blank=True, max_length=20)),
                ("added", models.PositiveIntegerField(default=0)),
                ("changed", models.PositiveIntegerField(default=0)),
                ("unchanged", models.PositiveIntegerField(default=0)),
                ("skipped", models.PositiveIntegerField(default=0)),
                ("warned", models.PositiveIntegerField(default=0)),
                ("new_companies", models.PositiveIntegerField(default=0)),
                ("first_period", models.CharField(blank=True, max_length=6)),
                ("last_period", models.CharField(blank=True, max_length=6)),
                ("effects", config.documents.DocumentField(default=dict)),
                ("undone_at", models.DateTimeField(null=True)),
                ("undone_by", models.CharField(blank=True, max_length=254)),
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
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ImportNote",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("level", models.CharField(max_length=10)),
                ("code", models.CharField(max_length=40)),
                ("template", models.TextField()),
                ("values", config.documents.DocumentField()),
                ("file", models.TextField(blank=True)),
                ("sheet", models.TextField(blank=True)),
                ("row", models.PositiveIntegerField(null=True)),
                ("column", models.TextField(blank=True)),
                ("company", models.TextField(blank=True)),
                ("period", models.CharField(blank=True, max_length=6)),
                (
                    "organisation",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="organisations.organisation",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="notes",
                        to="filings.import",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="KeptFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                (
                    "content",
                    models.FileField(upload_to=companies.filings.models.imports._upload_path),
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
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="filings.import",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Layout",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("keys", config.documents.DocumentField()),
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
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Filing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("comparative_of", models.PositiveIntegerField()),
                ("revision", models.PositiveIntegerField()),
                ("is_current", models.BooleanField()),
                ("is_rated", models.BooleanField()),
                ("is_bare", models.BooleanField()),
                ("file", models.TextField(blank=True)),
                ("sheet", models.TextField(blank=True)),
                ("row", models.PositiveIntegerField()),
                ("industry", models.CharField(blank=True, max_length=60)),
                ("edition", models.PositiveSmallIntegerField()),
                ("correction", models.IntegerField()),
                ("simplified", models.BooleanField()),
                ("derived", models.TextField(blank=True)),
                ("amounts", models.BinaryField()),
                (
                    "company",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="filings",
                        to="filings.company",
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
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="filings",
                        to="filings.filingperiod",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="filings",
                        to="filings.import",
                    ),
                ),
                (
                    "layout",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="filings.layout",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="RememberedColumns",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("shape", models.CharField(max_length=32)),
                (
                    "reach",
                    models.TextField(
                        blank=True, default=companies.organisations.scope.active_reach
                    ),
                ),
                ("mapping", config.documents.DocumentField(default=dict)),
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
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Repetition",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file", models.TextField(blank=True)),
                ("sheet", models.TextField(blank=True)),
                ("row", models.PositiveIntegerField()),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="filings.filing",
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
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="filings.import",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Tag",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "company",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tags",
                        to="filings.company",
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
                "ordering": ["name"],
            },
        ),
        migrations.AddConstraint(
            model_name="company",
            constraint=models.UniqueConstraint(
                fields=("organisation", "identifier"), name="one_company"
            ),
        ),
        migrations.AddConstraint(
            model_name="filingperiod",
            constraint=models.UniqueConstraint(fields=("organisation", "code"), name="one_period"),
        ),
        migrations.AddConstraint(
            model_name="filing",
            constraint=models.UniqueConstraint(
                fields=("company", "period", "comparative_of", "revision"), name="one_revision"
            ),
        ),
        migrations.AddConstraint(
            model_name="filing",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_current", True)),
                fields=("company", "period", "comparative_of"),
                name="one_current_revision",
            ),
        ),
        migrations.AddConstraint(
            model_name="tag",
            constraint=models.UniqueConstraint(fields=("company", "name"), name="one_tag"),
        ),
    ]
