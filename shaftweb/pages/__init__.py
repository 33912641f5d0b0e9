"""The views of the apps that keep coursework. They stand above those apps, and may join them."""
