"""Works out in the background what holds each camera, for the plan's poles and the inspector."""
