"""What stands around every page: the navigation and the instance bar."""
