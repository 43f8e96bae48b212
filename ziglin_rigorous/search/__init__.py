"""The floating-point front end. A bug here may cost a proof but cannot make one."""
