"""Describes how the risk score is shown."""

from diagnostics.methods.risk import method
from diagnostics.sections.contract import Part, Section
from diagnostics.sections.risk import pdf, rules, serializers, tables
from diagnostics.sections.risk.score import Risk

RISK = Section(
    method=method.RISK,
    part=Part("risk", "sections/risk/overview.html", leads=True),
    context=lambda dossier: {"risk": dossier.shared(Risk)},
    tables={"risk": tables.risk, "grades": tables.grades},
    serializer=serializers.RiskFields,
    pdf=pdf.risk,
    explanation=lambda dossier: pdf.explain_risk_score(dossier.methodology),
    describe_rules=rules.describe_rules,
)
