"""The figures of the risk score's model card: on Rosstat's firms, and on others."""

from argparse import ArgumentParser
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from scipy.io import arff

from companies.readers.files import read_file
from companies.readers.lists.outcomes import read_outcomes
from companies.readers.options import ReadOptions
from companies.statements.periods import QUARTERS_IN_YEAR
from diagnostics.methods.backtest.cases import derived_cases, given_cases
from diagnostics.methods.diagnosis import Histories
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.risk.training import DEFAULT_SEED, Sample, cross_validate
from diagnostics.methods.roc import Estimate, auc, auc_lead

INDUSTRIAL_DIVISIONS = (10, 41)
FEWEST_TOTALS = ["total_assets", "equity", "revenue", "net_profit"]
RIVALS = ("altman_z2", "equity_ratio")


@dataclass(frozen=True)
class Rosstat:
    histories: Histories
    sample: Sample

    @classmethod
    def load(cls, folder: Path) -> "Rosstat":
        histories = _histories((folder / "rosstat-2013.csv").read_bytes())
        outcomes = read_outcomes((folder / "rosstat-2015-outcomes.csv").read_bytes())
        cases = given_cases(histories.filings, outcomes)
        return cls(histories, Sample.of(histories.trailing, cases))

    def cross_validated(self, seed: int = DEFAULT_SEED) -> pd.DataFrame:
        """The firms that have Z″, each with the score of a fit that did not see it."""
        firms = pd.DataFrame(self.histories.own_results).set_index("company")
        firms = firms.loc[self.sample.companies, ["industry", *RIVALS]]
        division = pd.to_numeric(firms["industry"].str[:2], errors="coerce")
        return firms.assign(
            risk_score=cross_validate(self.sample, seed)[0],
            distressed=self.sample.distressed,
            industrial=division.between(*INDUSTRIAL_DIVISIONS),
        ).dropna()


def polish_firms(folder: Path, items: list[str] | None = None) -> pd.DataFrame:
    """Scored from statements rebuilt out of their ratios. Z″ is from the ratios themselves."""
    table = pd.DataFrame(arff.loadarff(folder / "polish-one-year-ahead.arff")[0])
    # Blanks give the label away, so only firms with no blank among these ratios take part.
    table = table.dropna(subset=[f"Attr{n}" for n in (1, 2, 3, 6, 7, 8, 9, 10, 18, 35, 51)])
    table.index = pd.Index([f"PL{number:04}" for number in table.index], name="company")
    ratio = {number: table[f"Attr{number}"] for number in range(1, 65)}
    shares_of_assets = {
        "total_assets": 1.0,
        "current_assets": ratio[3] + ratio[51],
        "equity": ratio[10],
        "retained_earnings": ratio[6],
        "long_term_liabilities": (ratio[2] - ratio[51]).clip(lower=0),
        "short_term_liabilities": ratio[51],
        "revenue": ratio[9],
        "operating_profit": ratio[35],
        "profit_before_tax": ratio[18],
        "net_profit": ratio[1],
    }
    totals = (pd.DataFrame(shares_of_assets) * 1e6)[items or list(shares_of_assets)]
    content = totals.assign(period="2013").to_csv(float_format="%.2f").encode()
    firms = pd.DataFrame(_histories(content).own_results).set_index("company")
    return firms[["risk_score", "risk_grade", "equity_ratio"]].assign(
        altman_z2=6.56 * ratio[3] + 3.26 * ratio[6] + 6.72 * ratio[7] + 1.05 * ratio[8],
        distressed=table.iloc[:, -1].astype(int) == 1,
    )


def bond_issuers(folder: Path) -> pd.DataFrame:
    """Their filings, with the score's rise in a year and, where it is known, what followed."""
    histories = _histories((folder / "girbo-2021-2025.csv").read_bytes())
    time, filings = histories.timeline, pd.DataFrame(histories.own_results)
    scores = filings["risk_score"].to_numpy()
    filings = filings[["company", "risk_score", "risk_grade", *RIVALS]].assign(
        period=time.periods, rise=scores - time.at(scores, time.periods - QUARTERS_IN_YEAR)
    )
    return filings.merge(derived_cases(filings).frame, how="left").set_index("company")


def _histories(content: bytes) -> Histories:
    return Histories(read_file(content, ReadOptions()).statements, Methodology())


def _spelled(estimate: Estimate | None) -> str:
    return f"{estimate.value:.3f} ({estimate.low:.3f}–{estimate.high:.3f})" if estimate else "–"


def _report(title: str, firms: pd.DataFrame) -> None:
    scored = firms.dropna()
    scores, truth = scored["risk_score"].to_numpy(), scored["distressed"].to_numpy(bool)
    names = scored.index.to_numpy()
    print(f"{title}: {len(scored)} of {len(firms)} cases, {truth.sum()} events")
    print(f"  {'risk_score':<14}{_spelled(auc(scores, truth, names))}")
    for key in RIVALS:
        rival = -scored[key].to_numpy()
        lead = auc_lead(scores, rival, truth, names)
        print(f"  {key:<14}{_spelled(auc(rival, truth, names))}  lead {_spelled(lead)}")


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder of real data")
    parser.add_argument("--seed", type=int, default=DEFAULT_SEED)
    arguments = parser.parse_args()
    firms = Rosstat.load(arguments.folder).cross_validated(arguments.seed)
    _report("Rosstat, industrial", firms[firms["industrial"]])
    _report("Rosstat, the rest", firms[~firms["industrial"]])
    _report("Rosstat, all", firms)
    polish = polish_firms(arguments.folder)
    _report("Poland, main totals", polish)
    _report("Poland, positive equity", polish[polish["equity_ratio"] > 0])
    _report("Poland, four totals", polish_firms(arguments.folder, FEWEST_TOTALS))
    print(polish.groupby("risk_grade")["distressed"].agg(["size", "sum", "mean"]))
    issuers = bond_issuers(arguments.folder)
    _report("Bond issuers", issuers.drop(columns="rise").dropna(subset="distressed"))
    rises = issuers["rise"].dropna()
    for points in (5, 10, 15, 20):
        print(f"A rise of {points} or more: {(rises >= points).sum()} of {len(rises)} years")


if __name__ == "__main__":
    main()
