"""The model of the paper's section 3, solved for a finite set of investors and a full covariance matrix."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

CITED_THRESHOLDS = (0.29, 0.68)  # the range of the standards' τ that corollary 1 cites


@dataclass(frozen=True)
class Economy:
    covariance: np.ndarray  # Σ
    supply: np.ndarray  # s
    compliance: np.ndarray  # φ
    thresholds: np.ndarray  # each investor's τ
    wealth: np.ndarray  # g(τ), summing to 1
    risk_aversion: float  # γ

    def responses(self) -> np.ndarray:
        """For each investor, the matrix that turns premia into weights (eq. 4): zero outside her universe."""
        matrices = np.zeros((len(self.thresholds), *self.covariance.shape))
        for matrix, threshold in zip(matrices, self.thresholds, strict=True):
            admitted = np.ix_(*[self.compliance >= threshold] * 2)
            matrix[admitted] = np.linalg.inv(self.covariance[admitted]) / self.risk_aversion
        return matrices

    def premia(self) -> np.ndarray:
        """The μ at which wealth-weighted demand equals supply (eq. 5). Demand is linear in μ."""
        if not (self.investor_base() > 0).all():
            raise ValueError("No investor may hold one of the assets, so its market cannot clear.")
        return np.linalg.solve(np.tensordot(self.wealth, self.responses(), 1), self.supply)

    def holdings(self) -> np.ndarray:
        """Each investor's weights in equilibrium."""
        return self.responses() @ self.premia()

    def investor_base(self) -> np.ndarray:
        """For each asset, the wealth that may hold it: the denominator of eq. 6."""
        return (self.compliance[:, None] >= self.thresholds) @ self.wealth

    def capm_premia(self) -> np.ndarray:
        """The premia if no one screened."""
        return self.risk_aversion * self.covariance @ self.supply
