import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("filings", "0001_initial"),
        ("organisations", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("period", models.CharField(max_length=6)),
                ("kind", models.CharField(max_length=20)),
                ("methodology_version", models.PositiveIntegerField(null=True)),
                ("crisis_passed", models.PositiveSmallIntegerField(null=True)),
                ("crisis_assessed", models.PositiveSmallIntegerField(null=True)),
                ("failed_checks", models.TextField(blank=True, db_default="")),
                ("data_doubts", models.TextField(blank=True, db_default="")),
                ("value", models.FloatField(null=True)),
                ("due_date", models.DateField(null=True)),
                ("is_ongoing", models.BooleanField()),
                ("risk_score", models.FloatField(null=True)),
                (
                    "severity",
                    models.CharField(
                        choices=[
                            ("critical", "Critical"),
                            ("high", "Serious"),
                            ("medium", "Notable"),
                            ("low", "Minor"),
                            ("unknown", "Not graded"),
                        ],
                        db_default="unknown",
                        max_length=10,
                    ),
                ),
                ("raised_at", models.DateTimeField()),
                ("withdrawn_at", models.DateTimeField(null=True)),
                (
                    "withdrawal_reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("filing_corrected", "The filing was corrected or replaced."),
                            ("earlier_filing", "An earlier filing was added, changed or undone."),
                            ("import_undone", "The import behind it was undone."),
                            ("methodology_changed", "The methodology was changed."),
                            ("rule_changed", "The rule was changed or removed."),
                            ("not_monitored", "The company is no longer monitored."),
                            ("filing_received", "The filing has arrived."),
                            (
                                "not_due",
                                "The due date was moved, or the filing is no longer expected.",
                            ),
                        ],
                        db_default="",
                        max_length=20,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("acknowledged", "Acknowledged"),
                            ("resolved", "Resolved"),
                        ],
                        db_default="open",
                        max_length=12,
                    ),
                ),
                ("announced_batch", models.PositiveBigIntegerField(null=True)),
                ("raised_batch", models.PositiveBigIntegerField(null=True)),
                ("withdrawn_batch", models.PositiveBigIntegerField(db_default=0, null=True)),
                (
                    "assignee",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="organisations.membership",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="alerts",
                        to="filings.company",
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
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
                    "predecessor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="alerts.alert",
                    ),
                ),
            ],
            options={
                "ordering": [
                    "-period",
                    models.OrderBy(models.F("risk_score"), descending=True, nulls_last=True),
                    "-period",
                    "company",
                    "kind",
                    "pk",
                ],
            },
        ),
        migrations.CreateModel(
            name="AlertEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("comment", "Comment"),
                            ("acknowledge", "Acknowledged"),
                            ("resolve", "Resolved"),
                            ("reopen", "Reopened"),
                            ("assign", "Assigned"),
                            ("withdraw", "Withdrawn"),
                            ("reinstate", "Raised again"),
                        ],
                        max_length=12,
                    ),
                ),
                ("author", models.CharField(blank=True, db_default="", max_length=254)),
                ("detail", models.CharField(blank=True, db_default="", max_length=254)),
                ("text", models.TextField(blank=True, db_default="")),
                ("at", models.DateTimeField()),
                (
                    "alert",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="events",
                        to="alerts.alert",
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
                "ordering": ["at", "pk"],
            },
        ),
        migrations.CreateModel(
            name="AlertRule",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=100, verbose_name="name")),
                ("indicator", models.CharField(max_length=60)),
                (
                    "comparison",
                    models.CharField(choices=[("below", "under"), ("above", "over")], max_length=5),
                ),
                ("threshold", models.FloatField()),
                (
                    "periods",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(12),
                        ],
                        verbose_name="filings in a row",
                    ),
                ),
                ("reach", models.TextField(blank=True)),
                ("created_by", models.CharField(max_length=254)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("removed_at", models.DateTimeField(null=True)),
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
        migrations.AddField(
            model_name="alert",
            name="rule",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.RESTRICT,
                related_name="alerts",
                to="alerts.alertrule",
            ),
        ),
        migrations.CreateModel(
            name="NewsBatch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sealed_at", models.DateTimeField()),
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
            name="ReadMark",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField()),
                (
                    "alert",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="alerts.alert",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="organisations.membership",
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
        ),
        migrations.AddIndex(
            model_name="alert",
            index=models.Index(
                fields=["organisation", "-period", "-risk_score"],
                name="alerts_aler_organis_262a89_idx",
            ),
        ),
        migrations.AddIndex(
            model_name="alert",
            index=models.Index(
                condition=models.Q(("withdrawn_at", None), ("is_ongoing", True)),
                fields=["organisation", "raised_at"],
                name="current",
            ),
        ),
        migrations.AddIndex(
            model_name="alert",
            index=models.Index(
                fields=["organisation", "raised_batch"], name="alerts_aler_organis_6a214b_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="alert",
            index=models.Index(
                fields=["organisation", "withdrawn_batch"], name="alerts_aler_organis_523061_idx"
            ),
        ),
        migrations.AddConstraint(
            model_name="alert",
            constraint=models.UniqueConstraint(
                condition=models.Q(("rule", None)),
                fields=("company", "period", "kind"),
                name="one_alert",
            ),
        ),
        migrations.AddConstraint(
            model_name="alert",
            constraint=models.UniqueConstraint(
                fields=("company", "period", "rule"), name="one_rule_alert"
            ),
        ),
        migrations.AddConstraint(
            model_name="readmark",
            constraint=models.UniqueConstraint(fields=("member", "alert"), name="one_read_mark"),
        ),
    ]
