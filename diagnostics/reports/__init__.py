"""Documents to hand over: what each kind says, and the job that makes it."""
