//! Findings as text, JSON, HTML, SARIF and baselines.
