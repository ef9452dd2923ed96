/* lacks: release */
say queued() > 3
