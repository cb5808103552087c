"""A project of several elements, and its supply by one maker."""
