"""Panels over several supports, with cantilevers, line loads or a slope. Imported only where one is asked for."""
