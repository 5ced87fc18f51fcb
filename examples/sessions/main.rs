//! Binary session types. Coinduction shows that a client and a server never get stuck; corules show that the client
//! can also always finish.

mod explain;
mod protocols;
mod rules;

use std::error::Error;

use corules::prelude::*;

const SHOP: &str = include_str!("shop.txt");

fn main() -> Result<(), Box<dyn Error>> {
    let protocols = protocols::Protocols::parse(SHOP)?;
    let mut solver = rules::Sessions { states: &protocols.states }.solver();
    println!("{SHOP}\nFair termination: whatever happens, can it still finish?");
    for name in ["Buyer", "Browser", "Stubborn", "Shop", "Miser"] {
        match solver.terminates(protocols.id(name)?).prove()? {
            Verdict::Holds(proof) => println!("  {name:<9} yes: {}", explain::way_to_finish(&protocols, &proof)),
            Verdict::Fails(why) => println!("  {name:<9} no: {}", explain::failure(&protocols, &why)),
        }
    }

    for (client, server) in [("Buyer", "Shop"), ("Buyer", "Miser"), ("Stubborn", "Shop"), ("Hopeful", "Shop")] {
        println!("\n{client} with {server}");
        let (client, server) = (protocols.id(client)?, protocols.id(server)?);
        match solver.complies(client, server).prove()? {
            Verdict::Holds(_) => println!("  safe, by coinduction:  yes: they never get stuck"),
            Verdict::Fails(why) => println!("  safe, by coinduction:  no: {}", explain::failure(&protocols, &why)),
        }
        match solver.fairly_complies(client, server).prove()? {
            Verdict::Holds(proof) => {
                println!("  fair, with the corule: yes: {}", explain::way_to_succeed(&protocols, &proof))
            }
            Verdict::Fails(why) => println!("  fair, with the corule: no: {}", explain::failure(&protocols, &why)),
        }
    }
    Ok(())
}
