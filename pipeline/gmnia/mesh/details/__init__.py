"""What a member has beside its plain walls: stiffeners, openings, copes, cover plates, waves, fillets and residual stresses."""
