from django.urls import path

from diagnostics.backtests import views
from diagnostics.backtests.api import BacktestDetail, Backtests, ProposeRefit

pages = [
    path("backtests/", views.backtests, name="backtests"),
    path("backtests/new/", views.start, name="backtest-start"),
    path("backtests/<int:pk>/", views.backtest, name="backtest"),
    path("backtests/<int:pk>/refit/", views.propose_refit, name="backtest-refit"),
]
api = [
    path("backtests/", Backtests.as_view(), name="api-backtests"),
    path("backtests/<int:pk>/", BacktestDetail.as_view(), name="api-backtest"),
    path("backtests/<int:pk>/refit/", ProposeRefit.as_view(), name="api-backtest-refit"),
]
