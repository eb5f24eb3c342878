import config.documents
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
            name="PeerGroup",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=80)),
                ("version", models.PositiveIntegerField(default=0)),
                ("rated_version", models.PositiveIntegerField(default=0)),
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
            name="GroupTable",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("period", models.CharField(max_length=6)),
                ("keys", config.documents.DocumentField()),
                ("packed", models.BinaryField()),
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
                    "group",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="ratings.peergroup",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="GroupMember",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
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
                    "group",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="members",
                        to="ratings.peergroup",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="GroupFit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("period", models.CharField(max_length=6)),
                ("methodology_version", models.PositiveIntegerField()),
                ("companies", models.PositiveIntegerField()),
                ("monitored", models.PositiveIntegerField()),
                ("stand_ins", models.PositiveIntegerField()),
                ("rated", models.PositiveIntegerField()),
                ("parameters", config.documents.DocumentField()),
                ("summary", config.documents.DocumentField()),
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
                    "group",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="fits",
                        to="ratings.peergroup",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Rating",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("period", models.CharField(max_length=6)),
                ("filing_period", models.CharField(max_length=6)),
                ("methodology_version", models.PositiveIntegerField()),
                ("industry", models.CharField(blank=True, max_length=60)),
                ("monitored", models.BooleanField()),
                ("is_latest", models.BooleanField()),
                ("data_doubts", models.TextField(blank=True)),
                ("revenue", models.FloatField(null=True)),
                ("crisis_assessed", models.PositiveSmallIntegerField()),
                ("crisis_passed", models.PositiveSmallIntegerField()),
                ("crisis_length", models.FloatField(null=True)),
                ("crisis_status", models.CharField(max_length=10)),
                ("crisis_reason", models.CharField(blank=True, max_length=40)),
                ("failed_checks", models.TextField(blank=True)),
                ("unknown_checks", models.TextField(blank=True)),
                ("episode_start", models.CharField(blank=True, max_length=6)),
                ("distance", models.FloatField(null=True)),
                ("distance_rating", models.FloatField(null=True)),
                ("risk_class", models.PositiveSmallIntegerField(null=True)),
                ("peer_rank", models.PositiveIntegerField(null=True)),
                ("peer_count", models.PositiveIntegerField(null=True)),
                ("concentration", models.FloatField(null=True)),
                ("solvency_rating", models.FloatField(null=True)),
                ("solvency_class", models.PositiveSmallIntegerField(null=True)),
                ("solvency_rank", models.PositiveIntegerField(null=True)),
                ("activity_rating", models.FloatField(null=True)),
                ("activity_class", models.PositiveSmallIntegerField(null=True)),
                ("activity_rank", models.PositiveIntegerField(null=True)),
                ("efficiency_rating", models.FloatField(null=True)),
                ("efficiency_class", models.PositiveSmallIntegerField(null=True)),
                ("efficiency_rank", models.PositiveIntegerField(null=True)),
                ("peer_reason", models.CharField(blank=True, max_length=40)),
                ("clipped_indicators", models.TextField(blank=True)),
                ("filled_indicators", models.TextField(blank=True)),
                ("benchmark", models.TextField(blank=True)),
                ("value_added_rating", models.FloatField(null=True)),
                ("value_added_yearly", models.FloatField(null=True)),
                ("value_added_level", models.PositiveSmallIntegerField(null=True)),
                ("value_added_own_level", models.PositiveSmallIntegerField(null=True)),
                ("value_added_long_run", models.FloatField(null=True)),
                ("value_added_verdict", models.CharField(blank=True, max_length=40)),
                ("value_added_reason", models.CharField(blank=True, max_length=40)),
                ("wc_strategy", models.CharField(blank=True, max_length=40)),
                ("wc_current_assets_change", models.FloatField(null=True)),
                ("wc_liabilities_change", models.FloatField(null=True)),
                ("wc_current_assets_change_ratio", models.FloatField(null=True)),
                ("wc_liabilities_change_ratio", models.FloatField(null=True)),
                ("wc_rating_before", models.FloatField(null=True)),
                ("wc_rating_after", models.FloatField(null=True)),
                ("wc_level_after", models.PositiveSmallIntegerField(null=True)),
                ("wc_sample", models.CharField(blank=True, max_length=40)),
                ("wc_correlation", models.FloatField(null=True)),
                ("wc_reason", models.CharField(blank=True, max_length=40)),
                ("dynamics_similarity", models.FloatField(null=True)),
                ("dynamics_bottleneck", models.CharField(blank=True, max_length=40)),
                ("dynamics_reason", models.CharField(blank=True, max_length=40)),
                ("saifulin_kadykov", models.FloatField(null=True)),
                ("saifulin_kadykov_zone", models.CharField(blank=True, max_length=40)),
                ("saifulin_kadykov_reason", models.CharField(blank=True, max_length=40)),
                ("altman_z1", models.FloatField(null=True)),
                ("altman_z1_zone", models.CharField(blank=True, max_length=40)),
                ("altman_z1_reason", models.CharField(blank=True, max_length=40)),
                ("altman_z2", models.FloatField(null=True)),
                ("altman_z2_zone", models.CharField(blank=True, max_length=40)),
                ("altman_z2_reason", models.CharField(blank=True, max_length=40)),
                ("springate", models.FloatField(null=True)),
                ("springate_zone", models.CharField(blank=True, max_length=40)),
                ("springate_reason", models.CharField(blank=True, max_length=40)),
                ("irkutsk", models.FloatField(null=True)),
                ("irkutsk_zone", models.CharField(blank=True, max_length=40)),
                ("irkutsk_reason", models.CharField(blank=True, max_length=40)),
                ("beaver", models.FloatField(null=True)),
                ("beaver_zone", models.CharField(blank=True, max_length=40)),
                ("beaver_reason", models.CharField(blank=True, max_length=40)),
                ("risk_score", models.FloatField(null=True)),
                ("risk_grade", models.PositiveSmallIntegerField(null=True)),
                ("risk_missing", models.TextField(blank=True)),
                ("risk_reason", models.CharField(blank=True, max_length=40)),
                ("known_risk_score", models.FloatField(null=True)),
                ("known_risk_grade", models.PositiveSmallIntegerField(null=True)),
                (
                    "company",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ratings",
                        to="filings.company",
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="filings.filing",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ratings",
                        to="ratings.peergroup",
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
        migrations.AddConstraint(
            model_name="peergroup",
            constraint=models.UniqueConstraint(fields=("organisation", "key"), name="one_group"),
        ),
        migrations.AddConstraint(
            model_name="grouptable",
            constraint=models.UniqueConstraint(fields=("group", "period"), name="one_table"),
        ),
        migrations.AddConstraint(
            model_name="groupmember",
            constraint=models.UniqueConstraint(fields=("group", "company"), name="one_member"),
        ),
        migrations.AddConstraint(
            model_name="groupfit",
            constraint=models.UniqueConstraint(fields=("group", "period"), name="one_fit"),
        ),
        migrations.AddIndex(
            model_name="rating",
            index=models.Index(
                fields=["group", "period", "peer_rank"], name="ratings_rat_group_i_059091_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="rating",
            index=models.Index(
                condition=models.Q(("is_latest", True), ("monitored", True)),
                fields=["organisation", "crisis_status"],
                name="portfolio",
            ),
        ),
        migrations.AddConstraint(
            model_name="rating",
            constraint=models.UniqueConstraint(
                fields=("company", "period", "group"), name="one_rating"
            ),
        ),
    ]
