"""Tables, archives, learning management systems and mail."""
