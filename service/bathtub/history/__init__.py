"""Work orders to failures to intervals, with a record of every order set aside."""
