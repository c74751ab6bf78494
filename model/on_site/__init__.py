"""What cameras see once they are fitted: of whole people, of private ground, and of intruders."""
