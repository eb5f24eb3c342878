from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.signing import BadSignature
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from companies.mail.delivery import is_kept_in_files
from companies.mail.mailbox import letters_seen_by, subscription_of, write_test_letter
from companies.mail.models import UNSUBSCRIBING, Frequency, Letter, Subscription
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.organisations.scope import across_tenants, tenant

LETTERS_SHOWN = 20


class SubscriptionForm(forms.ModelForm):
    class Meta:
        model = Subscription
        fields = ["frequency", "reminders", "language"]
        widgets = {"frequency": forms.RadioSelect}


@requires(Role.VIEWER, confined_too=True)
def mail(request: TenantRequest) -> HttpResponse:
    member = request.membership
    form = SubscriptionForm(request.POST or None, instance=subscription_of(member))
    if not member.can_edit:
        del form.fields["reminders"]
    if form.is_valid():
        Subscription.objects.filter(member=member).update(**form.cleaned_data)
        messages.success(request, _("Your mail settings are saved."))
        return redirect("mail", request.organisation.slug)
    context = {
        "form": form,
        "folder": getattr(settings, "EMAIL_FILE_PATH", "") if is_kept_in_files() else "",
        "letters": letters_seen_by(member)[:LETTERS_SHOWN],
    }
    return render(request, "mail/settings.html", context)


@requires(Role.VIEWER, confined_too=True)
@require_POST
def try_mail(request: TenantRequest) -> HttpResponse:
    write_test_letter(request.membership)
    messages.success(request, _("A test letter is in the outbox."))
    return redirect("mail", request.organisation.slug)


# Mail programs post here without a session. The signed token is what authorises it.
@csrf_exempt
def unsubscribe(request: HttpRequest, token: str) -> HttpResponse:
    """Unsubscribe on POST. A GET changes nothing, since scanners open every link in an email."""
    try:
        pk = int(UNSUBSCRIBING.unsign(token))
    except BadSignature:
        raise Http404 from None
    with across_tenants():
        subscription = get_object_or_404(Subscription.objects.select_related("organisation"), pk=pk)
    if request.method == "POST":
        with tenant(subscription.organisation):
            Subscription.objects.filter(pk=pk).update(frequency=Frequency.NEVER, reminders=False)
            Letter.objects.filter(subscription=pk, due_at__isnull=False).delete()
    is_off = request.method == "POST" or (
        subscription.frequency == Frequency.NEVER and not subscription.reminders
    )
    context = {"organisation": subscription.organisation, "is_off": is_off}
    return render(request, "mail/unsubscribe.html", context)
