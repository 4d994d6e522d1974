"""Tables and figures. They only format numbers that an analysis has stored."""
