from django.urls import path

from companies.organisations.views import home, joining, keys, members

public = [
    path("", home.home, name="home"),
    path("invitations/<slug:token>/", joining.invitation, name="invitation"),
]
pages = [
    path("members/", members.members, name="members"),
    path("members/<int:pk>/", members.change_member, name="member-change"),
    path("invitations/<int:pk>/cancel/", members.cancel_invitation, name="invitation-cancel"),
    path("keys/", keys.keys, name="keys"),
    path("keys/<int:pk>/revoke/", keys.revoke_key, name="key-revoke"),
]
