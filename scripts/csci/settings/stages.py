"""The settings that each stage reads. The rules and the method's variants both follow this table."""

READS = {
    "returns": ["start", "end", "stocks"],
    "linked": ["start", "end", "link"],
    "lagged": ["start", "end", "accounts"],
    "ratios": ["ratios", "score.weights"],
    "sector": ["sector"],
    "standards": ["standards", "benchmark", "screens"],
    "csci": ["score"],
}
HOLDING = [f"portfolios.{key}" for key in ("missing_return", "min_price", "min_me", "weight_timing")]
PORTFOLIOS = [*HOLDING, "portfolios.thresholds", "portfolios.tilts", "standards", "benchmark"]
# All that a variant of the method can change, and so all that its rule reads.
METHOD = sorted({*PORTFOLIOS, "inference", *(key for keys in READS.values() for key in keys)})
