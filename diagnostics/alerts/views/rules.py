from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from companies.common.tables.downloads import export_table, wants_export
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.alerts.exports import rules_table
from diagnostics.alerts.forms import RuleForm
from diagnostics.alerts.models import AlertRule
from diagnostics.alerts.rules import remove_rule, save_rule, watchable


@requires(Role.VIEWER)
def rules(request: TenantRequest) -> HttpResponse:
    current = Q(alerts__withdrawn_at=None, alerts__is_ongoing=True)
    listed = AlertRule.in_force().annotate(breaches=Count("alerts", filter=current))
    if wants_export(request):
        return export_table(request, {"rules": lambda: rules_table(listed)})
    return render(request, "alerts/rules.html", {"rules": listed, "watchable": watchable()})


@requires(Role.ANALYST)
def edit_rule(request: TenantRequest, pk: int | None = None) -> HttpResponse:
    rule = None if pk is None else get_object_or_404(AlertRule.in_force(), pk=pk)
    if rule and "remove" in request.POST:
        remove_rule(rule)
        messages.success(request, _("The rule is removed, and its alerts are being withdrawn."))
        return redirect("alert-rules", request.organisation.slug)
    form = RuleForm(request.POST or None, rule)
    if form.is_valid():
        try:
            save_rule(rule, request.user.email, **form.rule_fields())
        except ValidationError as error:
            form.add_error(None, error)
        else:
            messages.success(request, _("The rule is saved."))
            return redirect("alert-rules", request.organisation.slug)
    return render(request, "alerts/rule.html", {"form": form, "rule": rule})
