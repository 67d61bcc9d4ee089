"""Says what each drawn thing is for, whatever format it came from."""
