"""Which models a refresh builds: those that a change reaches, of the features in use."""
