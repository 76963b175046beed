// What is common to image-based light and the environment as a backdrop.

uniform mat3 viewToEnvironment;
uniform float environmentIntensity;
