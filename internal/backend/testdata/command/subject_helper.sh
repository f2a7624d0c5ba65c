greeting='hello '
