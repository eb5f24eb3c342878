from django.urls import path

from companies.members.api import (
    InvitationDetail,
    Invitations,
    KeyDetail,
    Keys,
    MemberDetail,
    Members,
    Policy,
)
from companies.members.views import home, joining, keys, members

public = [
    path("", home.home, name="home"),
    path("invitations/<slug:token>/", joining.invitation, name="invitation"),
]
pages = [
    path("members/", members.members, name="members"),
    path("members/<int:pk>/", members.change_member, name="member-change"),
    path("members/second-factor/", members.require_second_factor, name="second-factor"),
    path("leave/", members.leave, name="leave"),
    path("invitations/<int:pk>/cancel/", members.cancel_invitation, name="invitation-cancel"),
    path("keys/", keys.keys, name="keys"),
    path("keys/<int:pk>/revoke/", keys.revoke_key, name="key-revoke"),
]
api = [
    path("members/", Members.as_view(), name="api-members"),
    path("members/<int:pk>/", MemberDetail.as_view(), name="api-member"),
    path("invitations/", Invitations.as_view(), name="api-invitations"),
    path("invitations/<int:pk>/", InvitationDetail.as_view(), name="api-invitation"),
    path("keys/", Keys.as_view(), name="api-keys"),
    path("keys/<int:pk>/", KeyDetail.as_view(), name="api-key"),
    path("sign-in-policy/", Policy.as_view(), name="api-sign-in-policy"),
]
