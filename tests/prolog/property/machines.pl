:- module(property_machines,[check_machine/1]). check_machine(_).
