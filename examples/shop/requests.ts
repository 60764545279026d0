import { Get, JinFrame, ObjectBody, Post, Query } from "sheaf-gateway/request";

export interface NewOrder {
  customer: string;
  sku: string;
  quantity: number;
}

export interface Order extends NewOrder {
  id: number;
}

export interface Product {
  sku: string;
  name: string;
  cents: number;
}

@Get({ upstream: "orders", path: "/orders" })
export class ListOrders extends JinFrame<Order[]> {
  @Query() readonly customer?: string;
}

@Post({ upstream: "orders", path: "/orders" })
export class PlaceOrder extends JinFrame<Order, { reason: string }> {
  @ObjectBody() readonly order!: NewOrder;
}

@Get({ upstream: "catalog", path: "/products" })
export class Products extends JinFrame<{ items: Product[] }> {
  @Query() readonly sku!: string[];
}
