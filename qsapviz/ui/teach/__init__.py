"""The lecturer's page: lectures, and setting and marking homework."""
