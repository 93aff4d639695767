//! A shop's orders. Prices, stock and order lines come and go, and the totals follow. The shop is
//! saved as JSON, loaded again, and asked why an order can be shipped.
//!
//! Run it with `cargo run --example orders --features serde`.

use std::error::Error;

use chr_runtime::{Solver, chr};

chr! {
    /// Amounts of money are in cents.
    #[serde]
    pub program Shop;

    constraint price(item: &'static str, cents: u64), stock(item: &'static str, units: u64);
    constraint line(order: u32, item: &'static str, units: u64), paid(order: u32, cents: u64);
    /// Bills an order that is ready, and takes its items from the stock.
    constraint ship(order: u32);
    constraint invoice(order: u32, cents: u64);
    private constraint pack(order: u32);

    #[derived]
    constraint cost(order: u32, item: &'static str, cents: u64), total(order: u32, cents: u64),
        blocked(order: u32, item: &'static str), ready(order: u32);

    // What follows from the facts as they are now.
    cost @ line(o, item, _), price(item, each) ==> let n = sum k of line(o, item, k) | cost(o, item, n * each);
    total @ line(o, _, _) ==> let cents = sum c of cost(o, _, c) | total(o, cents);
    unpriced @ line(o, item, _) ==> absent price(item, _) | blocked(o, item);
    short @ line(o, item, _) ==>
        let wanted = sum k of line(o, item, k), let there = sum k of stock(item, k), wanted > there
        | blocked(o, item);
    ready @ total(o, due) ==> absent blocked(o, _), let got = sum c of paid(o, c), got >= due | ready(o);

    // What happens once, and stays done.
    restock @ stock(item, a), stock(item, b) <=> stock(item, a + b);
    ship @ ready(o), total(o, cents) / ship(o) <=> invoice(o, cents), pack(o);
    take @ pack(o) / line(o, item, k), stock(item, units) <=> stock(item, units - k);
    pack(_) <=> true;
}

fn morning() -> Result<Solver<Shop>, chr_runtime::Error> {
    let mut shop = Solver::new();
    shop.tell([Shop::price("tea", 450), Shop::price("mug", 1200)])?;
    shop.tell([Shop::stock("tea", 10), Shop::stock("mug", 1)])?;
    shop.tell([Shop::line(1, "tea", 2), Shop::line(1, "mug", 2)])?;
    shop.tell(Shop::paid(1, 3000))?;
    Ok(shop)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut shop = morning()?;
    println!("In the morning:\n{}", shop.store());

    let (repriced, change) = shop.diff(|shop| {
        shop.retract(Shop::price("mug", 1200))?;
        shop.tell(Shop::price("mug", 1000))
    });
    repriced?;
    println!("Mugs get cheaper:\n{change}");

    let saved = serde_json::to_string(&shop)?;
    println!("The shop is saved in {} bytes, and loaded.\n", saved.len());
    let mut shop: Solver<Shop> = serde_json::from_str(&saved)?;

    shop.start_trace();
    let (delivered, change) = shop.diff(|shop| shop.tell(Shop::stock("mug", 5)));
    delivered?;
    println!("Mugs are delivered:\n{change}");
    if let Some(reason) = shop.why(Shop::ready(1)) {
        println!("Why the order is ready:\n{reason}");
    }

    shop.tell(Shop::ship(1))?;
    print!("After shipping:\n{}", shop.store());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn totals_follow_prices_and_an_order_ships_when_it_is_ready() -> Result<(), Box<dyn Error>> {
        let mut shop = morning()?;
        assert!(shop.store().total().eq([(1, 3300)]));
        shop.retract(Shop::price("mug", 1200))?;
        shop.tell([Shop::price("mug", 1000), Shop::ship(1)])?;
        assert!(shop.store().total().eq([(1, 2900)]));
        assert!(shop.store().blocked().eq([(1, "mug")]));

        let mut shop: Solver<Shop> = serde_json::from_str(&serde_json::to_string(&shop)?)?;
        shop.tell(Shop::stock("mug", 5))?;
        assert!(shop.store().invoice().eq([(1, 2900)]));
        let mut stock: Vec<_> = shop.store().stock().collect();
        stock.sort_unstable();
        assert_eq!(stock, [("mug", 4), ("tea", 8)]);
        assert_eq!(shop.store().total().count(), 0);
        Ok(())
    }
}
