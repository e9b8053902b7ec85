"""Call signs, countries and locators. Nothing here knows of contests."""
