//! Settings, walking, loading, watching and git: reads what the engine works on.
