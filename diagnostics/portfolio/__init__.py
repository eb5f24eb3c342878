"""The first screen: who needs attention, who has not filed, and every company's history."""
