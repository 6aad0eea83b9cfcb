"""Public-domain scores with model-labelled trees, and short scripts that use the API."""
